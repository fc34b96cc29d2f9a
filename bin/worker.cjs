// What a thread runs to read its share of a large file.
require("./bundle.cjs").load("all").exports.readDwarfShare();
