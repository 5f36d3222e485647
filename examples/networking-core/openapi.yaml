openapi: 3.1.0
info: { title: IPAM, version: 1.0.0 }
servers: [{ url: 'https://ipam.networking.internal' }]
paths:
  /ranges:
    post:
      operationId: reserveRange
      summary: Reserve the next free address range in a region.
      parameters:
        - { name: region, in: query, required: true, schema: { type: string } }
        - { name: prefix_length, in: query, schema: { type: integer, default: 24 } }
      responses:
        '201': { description: The reserved range. }
