import { Requests } from '../requests.js';

export class DependenciesClient extends Requests {}
