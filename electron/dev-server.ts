declare const IS_DEV_BUILD: boolean;

/**
 * Where `npm run dev` serves the page, or null. The bundler settles which, so no setting can point a
 * production build at another page.
 */
export const DEV_SERVER = IS_DEV_BUILD ? new URL(process.env.ELECTRON_RENDERER_URL as string) : null;
