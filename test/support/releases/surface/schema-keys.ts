/** Each key that a JSON Schema names and each value that it lists, as `issuers[].audiences` or `tls.client_auth=required`. */
export function schemaKeys(schema: any, path = ''): string[] {
  if (typeof schema !== 'object') return [];
  const values: unknown[] = schema.enum ?? ('const' in schema ? [schema.const] : []);
  const alternatives = [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []);
  return [
    ...values.map((value) => `${path}=${value}`),
    ...alternatives.flatMap((alternative) => schemaKeys(alternative, path)),
    ...(schema.propertyNames?.enum ?? []).map((name: string) => `${path}.${name}`),
    ...schemaKeys(schema.items, `${path}[]`),
    ...schemaKeys(schema.additionalProperties, `${path}.*`),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, property]) => {
      const key = path ? `${path}.${name}` : name;
      return [key, ...schemaKeys(property, key)];
    }),
  ];
}
