import type { CallToolResult, ContentBlock } from '@modelcontextprotocol/client';

/** A tool's result as text. What is not text is named. */
export function resultText({ content = [], structuredContent }: CallToolResult): string {
  const parts = content.map(blockText);
  // Text, if there is any, repeats the structured result.
  if (structuredContent !== undefined && !content.some(({ type }) => type === 'text')) {
    parts.unshift(JSON.stringify(structuredContent, undefined, 2));
  }
  return parts.join('\n');
}

function blockText(block: ContentBlock): string {
  if (block.type === 'text') return block.text;
  if (block.type === 'resource_link') return `[link: ${block.name}, ${block.uri}]`;
  if (block.type !== 'resource') return `[${block.type}: ${block.mimeType}, ${sizeOf(block.data)}]`;
  const { resource } = block;
  return 'text' in resource
    ? `[resource: ${resource.uri}]\n${resource.text}`
    : `[resource: ${resource.uri}, ${sizeOf(resource.blob)}]`;
}

function sizeOf(base64: string): string {
  return `${Buffer.byteLength(base64, 'base64')} bytes`;
}
