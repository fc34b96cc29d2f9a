-- Answers truelayout's JSON questions with the layouts that LuaJIT's FFI works out.

local ffi = require("ffi")

-- Reads the JSON that truelayout writes: it has no spaces between tokens, and no escape but \n. A null becomes nil.
local function decode(text, at)
  local first = text:sub(at, at)
  if first == '"' then
    local close = text:find('"', at + 1, true)
    return (text:sub(at + 1, close - 1):gsub("\\n", "\n")), close + 1
  elseif first ~= "{" and first ~= "[" then
    local word, after = text:match("^([%w.-]+)()", at)
    return tonumber(word) or word == "true" or nil, after
  end
  local result = {}
  if text:find("^[]}]", at + 1) then return result, at + 2 end
  repeat
    local key = #result + 1
    if first == "{" then key, at = decode(text, at + 1) end
    result[key], at = decode(text, at + 1)
  until text:sub(at, at) ~= ","
  return result, at + 1
end

local function quote(text)
  return '"' .. text:gsub('[%c"\\]', function(mark) return ("\\u%04x"):format(mark:byte()) end) .. '"'
end

-- The members of an anonymous member count as the record's own.
local function add_offsets(list, spelling, record, items)
  for _, member in ipairs(record.members) do
    if member.name then
      local bytes, shift, width = ffi.offsetof(spelling, member.name)
      -- On a big-endian machine, the shift counts from the other end of a storage unit whose size LuaJIT does not tell.
      if bytes and not (width and ffi.abi("be")) then
        list[#list + 1] = ("%s:%d"):format(quote(member.name), bytes * 8 + (shift or 0))
      end
    elseif not member.bits then
      add_offsets(list, spelling, items[member.type], items)
    end
  end
  return list
end

local function measure(item, declaration, items)
  ffi.cdef(declaration)
  local figures = { ('"alignBits":%d'):format(ffi.alignof(item.c) * 8) }
  -- A flexible array has no size.
  local size = ffi.sizeof(item.c)
  if size then figures[#figures + 1] = ('"sizeBits":%d'):format(size * 8) end
  if item.members then
    figures[#figures + 1] = '"offsetBits":{' .. table.concat(add_offsets({}, item.c, item, items), ",") .. "}"
  end
  return table.concat(figures, ",")
end

local function answer(line)
  local question, items, refusals, answers = decode(line, 1), {}, {}, {}
  local next_declaration = (question.c .. "\n"):gmatch("(.-)\n\n")
  for index, item in ipairs(question.types) do
    items[item.name] = item
    local declaration, figures = next_declaration(), nil
    local refusal = refusals[item.type or item.element or ""]
    for _, member in ipairs(item.members or {}) do refusal = refusal or refusals[member.type] end
    if not refusal then
      local ok, result = pcall(measure, item, declaration, items)
      -- Without the place that LuaJIT names, equal refusals are tallied together.
      if ok then figures = result
      elseif declaration:find("__int128", 1, true) then refusal = "128-bit integers"
      else
        local cause = result:gsub("^.-:%d+: ", ""):gsub(" near '.*", ""):gsub(" at line.*", "")
        refusal = ("LuaJIT refuses the %s: %s"):format(item.kind, cause)
      end
    end
    refusals[item.name] = refusal
    answers[index] = ("%s:{%s}"):format(quote(item.name), figures or '"unsupported":' .. quote(refusal))
  end
  io.write('{"types":{', table.concat(answers, ","), "}}\n")
  io.flush()
end

-- The FFI never forgets a declaration, so each question is answered by this same file in a Lua state of its own.
if not arg then return answer(io.read()) end
if arg[1] == "--version" then return print(jit.version) end
ffi.cdef([[
  void *luaL_newstate(void); void luaL_openlibs(void *); void lua_close(void *);
  int luaL_loadfile(void *, const char *); int lua_pcall(void *, int, int, int);
  const char *lua_tolstring(void *, int, size_t *);
]])
while io.read(0) do
  local state = ffi.C.luaL_newstate()
  ffi.C.luaL_openlibs(state)
  if ffi.C.luaL_loadfile(state, arg[0]) ~= 0 or ffi.C.lua_pcall(state, 0, 0, 0) ~= 0 then
    error(ffi.string(ffi.C.lua_tolstring(state, -1, nil)))
  end
  ffi.C.lua_close(state)
end
