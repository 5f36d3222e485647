import { Requests } from '../requests.js';

export class ProposalsClient extends Requests {}
