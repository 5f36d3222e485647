import type { ConnectionDetails } from './capabilities/capability.js';
import type { StepCounter } from './compare-schemas.js';
import { isNewFailure } from './live/observe.js';
import { lacksRequiredCredentials } from './view.js';

/** @deprecated Use `ConnectionDetails`. */
export type Reach = ConnectionDetails;

/** @deprecated Use `StepCounter`. */
export type Work = StepCounter;

/** @deprecated Use `isNewFailure`. */
export const isMiss = isNewFailure;

/** @deprecated Use `lacksRequiredCredentials`. */
export const demandsMoreOf = lacksRequiredCredentials;
