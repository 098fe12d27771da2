// Unicode's tables stay in JavaScript, which is asked only about characters outside ASCII.

export declare function isWordBefore(address: usize, textStart: usize): bool;
export declare function isWordAt(address: usize): bool;

/** The code of the zone that a word names. */
export declare function zoneOfWord(start: usize, end: usize): i32;
