/**
 * Ends a generated parser or serializer that has met anything but the common, well-formed case. The
 * interpreter then starts over, and either handles the case or reports the error. What is thrown is
 * no `Error`, since nobody would read its stack trace.
 */
export function giveUp(): never {
  throw giveUp;
}
