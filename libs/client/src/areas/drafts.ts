import { Requests } from '../requests.js';

export class DraftsClient extends Requests {}
