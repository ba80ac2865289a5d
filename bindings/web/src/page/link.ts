// Links that carry code.

export const CODE_PREFIX = "#code=";

export function linkTo(code: string): string {
  // Mail and Markdown would take these marks for the end of a link.
  const escape = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(code.toWellFormed()).replace(/[!'()*~]|[._]$/g, escape);
  return location.href.replace(/#.*/s, "") + CODE_PREFIX + encoded;
}

/** A `%` that starts no escape is J's divide, and `+` is always plus. */
export function codeOf(fragment: string): string {
  const decode = (escapes: string) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  };
  return fragment.slice(CODE_PREFIX.length).replace(/(?:%[\da-f]{2})+/gi, decode);
}
