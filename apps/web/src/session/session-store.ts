import { FrontdeskClient, ProblemError, type Whoami } from '#client';
import { REGISTRY_URL } from '../paths.js';
import { Credential } from './credential.js';
import { forgetRedirect } from './issuer-redirect.js';
import { TabValue } from './tab-storage.js';
import type { Tokens } from './tokens.js';

export interface SessionState {
  /** A new object whenever the caller or their rights change, and only then. */
  client: FrontdeskClient;
  /** Absent for an anonymous visitor. */
  caller?: Whoami;
  /** What the issuer calls the person, if it says. */
  name?: string;
  /** Whether the caller is still being identified. A visitor with no token may have a client certificate. */
  isPending?: boolean;
  /** Why the visitor is not signed in as they expect. */
  notice?: string;
}

const RETRY_MS = 5000;

/** The caller is kept too, so that a reload draws the page at once and an outage signs nobody out. */
const stored = new TabValue<{ tokens?: Tokens; caller?: Whoami }>('frontdesk.session');

/** Holds this tab's sign-in, and keeps it in session storage. */
export class SessionStore {
  state!: SessionState;
  onChange?: (state: SessionState) => void;
  private credential!: Credential;

  constructor() {
    const { tokens, caller } = stored.read() ?? {};
    this.begin(tokens, caller);
    void this.identify();
  }

  /** Rejects if the registry refuses the token, and then leaves the present sign-in as it is. */
  async signIn(tokens: Tokens): Promise<void> {
    const caller = await new FrontdeskClient({ url: REGISTRY_URL, token: tokens.access }).identity.get();
    // An issuer may revoke a whole grant, which the new tokens can share with the old.
    this.credential.discard({ revokes: !tokens.renewal });
    this.begin(tokens, caller);
  }

  signOut(notice?: string): void {
    this.credential.discard({ revokes: true });
    forgetRedirect();
    this.begin(undefined, undefined, notice);
    void this.identify();
  }

  dismissNotice(): void {
    this.show({ ...this.state, notice: undefined });
  }

  /** Whether a later page of this tab has signed in or out, while this one lay in the browser's history. */
  isOutdated(): boolean {
    return stored.read()?.tokens?.access !== this.credential.tokens?.access;
  }

  private begin(tokens: Tokens | undefined, caller: Whoami | undefined, notice?: string): void {
    this.credential = new Credential(tokens, {
      onRenewed: () => {
        this.save();
        void this.identify();
      },
      onEnded: (reason) => this.signOut(`Your sign-in has ended. ${reason}`),
    });
    this.show({ client: this.credential.newClient(), caller, name: tokens?.name, isPending: !caller, notice });
  }

  /** Asks who the caller is now: rights change, and a certificate needs no sign-in. */
  private async identify(): Promise<void> {
    const { credential } = this;
    const answer = await this.state.client.identity.get().catch((error: Error) => error);
    if (credential !== this.credential) return;
    const state = { ...this.state, isPending: false };
    if (answer instanceof ProblemError && answer.code === 'invalid_certificate') {
      this.show({ ...state, notice: `Your browser's certificate was refused. ${answer.message}` });
    } else if (answer instanceof Error) {
      this.show(state);
      setTimeout(() => credential === this.credential && void this.identify(), RETRY_MS);
    } else {
      const caller = answer.credentials.length > 0 ? answer : undefined;
      const client = rightsOf(caller) === rightsOf(state.caller) ? state.client : credential.newClient();
      this.show({ ...state, caller, client });
    }
  }

  private show(state: SessionState): void {
    this.state = state;
    this.save();
    this.onChange?.(state);
  }

  private save(): void {
    const { tokens } = this.credential;
    if (tokens) stored.write({ tokens, caller: this.state.caller });
    else stored.forget();
  }
}

function rightsOf(caller: Whoami | undefined): string | undefined {
  return caller && JSON.stringify([caller.id, caller.scopes.toSorted(), caller.groups.toSorted()]);
}
