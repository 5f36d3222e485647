import { Requests } from '../requests.js';

export class KeysClient extends Requests {}
