export const REPACK_LANGUAGES = ["c", "ts", "python", "numpy"] as const;
