/** Where the web catalog has pages. Any other path stays the API's, so a wrong one gets a problem document. */
export const PAGE_ROUTES = ['/', '/teams/*', '/capability', '/overview', '/graph', '/admin', '/admin/*', '/sign-in'];
