-- Sends the requests of a file in turn, and counts the answers that are not a success.
-- Arguments: the file, in which a NUL ends each raw request, and the place to start at.
-- Given also a number of seconds and of requests, it stops sending at either, and says when all are answered.
local ffi = require("ffi")
ffi.cdef([[
  typedef struct { long seconds; long nanoseconds; } moment;
  int clock_gettime(int clock, moment *into);
]])

local requests, place, threads = {}, 0, {}
local seconds, most, startedAt
local isRehearsed, sent, answered = false, 0, 0
local moment = ffi.new("moment")
elapsed = 0
failures, firstFailure = 0, ""

local function now()
  ffi.C.clock_gettime(0, moment)
  return tonumber(moment.seconds) + tonumber(moment.nanoseconds) / 1e9
end

local function isOver()
  return sent == most or elapsed >= seconds
end

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local file = assert(io.open(args[1], "rb"))
  local all, from = file:read("*a"), 1
  file:close()
  while from <= #all do
    local stop = all:find("\0", from, true)
    table.insert(requests, all:sub(from, stop - 1))
    from = stop + 1
  end
  place, seconds, most = tonumber(args[2]), tonumber(args[3] or ""), tonumber(args[4] or "")
  io.stderr:write("ready\n")
end

function request()
  -- wrk asks for one request that it only parses.
  if not isRehearsed then
    isRehearsed = true
    return requests[1]
  end
  if most then
    if isOver() then return "" end
    startedAt = startedAt or now()
    sent = sent + 1
  end
  place = place % #requests + 1
  return requests[place]
end

function response(status, _, body)
  body = body or ""
  local hasResult = (status == 200 or status == 201) and body ~= "" and not body:find('"errors"', 1, true)
  if not hasResult and status ~= 204 then
    failures = failures + 1
    if failures == 1 then firstFailure = status .. " " .. body:sub(1, 300) end
  end
  if most then
    answered, elapsed = answered + 1, now() - startedAt
    if answered == sent and isOver() then io.stderr:write("answered\n") end
  end
end

function done(summary, latency)
  local errors, measured = summary.errors, threads[1]:get("elapsed")
  local microseconds = measured > 0 and math.floor(measured * 1e6) or summary.duration
  io.write(string.format(
    '\nRESULT {"requests":%d,"microseconds":%d,"p50":%d,"p99":%d,"failures":%d,"socketErrors":%d}\n%s',
    summary.requests, microseconds, latency:percentile(50), latency:percentile(99), threads[1]:get("failures"),
    errors.connect + errors.read + errors.write + errors.timeout, threads[1]:get("firstFailure")))
end
