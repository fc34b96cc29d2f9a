export const REPACK_LANGUAGES = ["c", "ts", "python"] as const;
