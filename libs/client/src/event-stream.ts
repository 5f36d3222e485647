export interface StreamEvent {
  /** The id that this block set, if it set one. */
  id?: string;
  event?: string;
  /** Absent in a block that only moves the id or keeps the connection alive. */
  data?: string;
}

const MAX_EVENT_CHARACTERS = 8 * 2 ** 20;

/** The blocks of a `text/event-stream`. `EventSource` would not do: it cannot send a token, and Node 20 lacks it. */
export async function* readEvents(read: () => Promise<Uint8Array | undefined>): AsyncGenerator<StreamEvent> {
  const decoder = new TextDecoder();
  let block: StreamEvent = {};
  let rest = '';
  let endedInReturn = false;
  for (let bytes = await read(); bytes; bytes = await read()) {
    const text = decoder.decode(bytes, { stream: true });
    // A CRLF may be cut in two.
    const lines = text.slice(endedInReturn && text.startsWith('\n') ? 1 : 0).split(/\r\n?|\n/);
    endedInReturn = text.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) {
      if (line === '') {
        yield block;
        block = {};
      } else addField(block, line);
    }
    if (rest.length + (block.data?.length ?? 0) > MAX_EVENT_CHARACTERS) throw new Error('an event is too large');
  }
}

function addField(block: StreamEvent, line: string): void {
  const [, name, value = ''] = /^(id|event|data)(?:: ?(.*))?$/s.exec(line) ?? [];
  if (name === 'data') block.data = block.data === undefined ? value : `${block.data}\n${value}`;
  else if (name === 'id' || name === 'event') block[name] = value;
}
