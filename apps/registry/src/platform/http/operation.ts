import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { problem } from '#client/schemas';

/** Describes a route for `/openapi.json`. The lowest status is the one sent, unless the handler sets another. */
export function Operation(summary: string, replies: Record<number, z.ZodType | null>): MethodDecorator {
  const statuses = Object.keys(replies).map(Number);
  return applyDecorators(
    HttpCode(Math.min(...statuses)),
    ApiOperation({ summary }),
    ...statuses.map((status) => ApiResponse({ status, standardSchema: replies[status] ?? undefined })),
    ApiResponse({ status: 'default', description: 'An RFC 9457 problem document', standardSchema: problem }),
  );
}
