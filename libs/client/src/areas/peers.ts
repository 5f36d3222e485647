import { Requests } from '../requests.js';

export class PeersClient extends Requests {}
