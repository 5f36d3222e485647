/** Where the web catalog has pages. Any other path is a 404. */
export const PAGE_ROUTES = [
  '/',
  '/teams',
  '/teams/*',
  '/capability',
  '/overview',
  '/graph',
  '/admin',
  '/admin/*',
  '/sign-in',
];
