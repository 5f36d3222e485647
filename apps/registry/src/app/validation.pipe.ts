import { StandardSchemaValidationPipe } from '@nestjs/common';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';

const MAX_ISSUES = 10;

/** Checks parameters and bodies against their zod schemas, and names each field at fault. */
export function createValidationPipe(): StandardSchemaValidationPipe {
  return new StandardSchemaValidationPipe({
    exceptionFactory: (issues) => {
      const faults = issues
        .slice(0, MAX_ISSUES)
        .map(({ path, message }) => (path?.length ? `${path.map(String).join('.')}: ${message}` : message));
      return new FrontdeskError('request_invalid', `${faults.join('; ')}.`);
    },
  });
}
