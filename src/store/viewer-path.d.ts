/** Where the build put the `Viewer` for HTML files, from the page's root. */
declare module 'virtual:viewer-path' {
  const path: string;
  export default path;
}
