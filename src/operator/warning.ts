/** Thrown by one of the doctor's checks for something that works, or could not be checked, but should be known. */
export class Warning extends Error {}
