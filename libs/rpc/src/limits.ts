/** Refused from its length prefix, before the message is read. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
