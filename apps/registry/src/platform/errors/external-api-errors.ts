import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';

export const mcpRegistryError = z.object({ error: z.string() });
export const ardError = z.object({ errorCode: z.string(), message: z.string() });

const EXTERNAL_API_PATH = /^(?:\/domains\/[^/?]+)?\/(v0\.1|ard)(?:[/?]|$)/;
const ARD_CODES: Record<number, string> = {
  401: 'UNAUTHENTICATED',
  403: 'PERMISSION_DENIED',
  404: 'NOT_FOUND',
  429: 'RATE_LIMIT_EXCEEDED',
  503: 'UNAVAILABLE',
};

/**
 * The error body of the MCP Registry API or ARD. It is chosen by path, since a request can fail before it has a route.
 */
export function externalApiErrorOf(
  url: string,
  status: number,
  message: string,
): z.infer<typeof mcpRegistryError | typeof ardError> | undefined {
  const api = EXTERNAL_API_PATH.exec(url)?.[1];
  if (api !== 'ard') return api === undefined ? undefined : { error: message };
  return { errorCode: ARD_CODES[status] ?? (status < 500 ? 'INVALID_ARGUMENT' : 'INTERNAL_ERROR'), message };
}

/** Describes a route of one of those APIs for `/openapi.json`. */
export function ExternalApiOperation(summary: string, reply: z.ZodType, error: z.ZodType): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ summary }),
    ApiResponse({ status: 200, standardSchema: reply }),
    ApiResponse({ status: 'default', description: "An error, in that API's own shape", standardSchema: error }),
  );
}
