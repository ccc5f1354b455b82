// The thresholds at which the codec switches strategy, and its limits. This file imports nothing,
// which lets bundlers inline the numbers.

/** In bytes. Up to here, `String.fromCharCode` beats the call into `TextDecoder`. */
export const SHORT_TO_READ = 48;
/** In UTF-16 units. Up to here, a loop beats the call into `TextEncoder`. */
export const SHORT_TO_WRITE = 48;
/** V8 keeps an array of up to this many bytes on its heap, where a loop fills it fastest. */
export const SMALL_BYTES = 64;

/** In a shorter input, too few strings repeat to be worth remembering. */
export const MIN_REPEATING_INPUT = 16_384;

/** The least size of the encoder's buffer, which pooled results share. */
export const SLAB_SIZE = 16_384;
/** A longer result gets a buffer of its own, even if `pooled` is set. */
export const MAX_POOLED_SIZE = 4096;
/** A buffer that has grown past this is let go after its call. */
export const MAX_KEPT_SIZE = 1_000_000;
/**
 * The encoder meets the last field first, so `encode` collects up to this many faults in order to
 * report the earliest.
 */
export const ENCODE_FAULT_LIMIT = 100;

/** How often a generated parser may read the input in search of the ends of nested groups. */
export const GROUP_PASSES = 6;

/** In UTF-16 units. A search for a part up to this long is left to the engine, whose worst case is slow. */
export const MAX_SEARCHED_NATIVELY = 64;
