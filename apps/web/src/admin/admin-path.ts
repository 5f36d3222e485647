export function adminPath(...segments: string[]): string {
  return ['/admin', ...segments.map(encodeURIComponent)].join('/');
}
