const ID_SEGMENT = /(?<=^|\/)(?:\d+|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,})(?=\/|$)/gi;

/** The path with each numeric, UUID or long (16 digits or more) hex segment replaced by `:id`. */
export const routeOf = (path: string): string => path.replace(ID_SEGMENT, ':id');
