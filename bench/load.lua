-- Sends the requests of a file in turn, and counts the answers that are not a success.
-- Arguments: the file, in which a NUL ends each raw request, and the place to start at.
local requests, place, threads = {}, 0, {}
failures, firstFailure = 0, ""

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
  place = tonumber(args[2])
  io.stderr:write("ready\n")
end

function request()
  place = place % #requests + 1
  return requests[place]
end

function response(status, _, body)
  body = body or ""
  if (status ~= 200 and status ~= 201) or body == "" or body:find('"errors"', 1, true) then
    failures = failures + 1
    if failures == 1 then firstFailure = status .. " " .. body:sub(1, 300) end
  end
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '\nRESULT {"requests":%d,"microseconds":%d,"p50":%d,"p99":%d,"failures":%d,"socketErrors":%d}\n%s',
    summary.requests, summary.duration, latency:percentile(50), latency:percentile(99), threads[1]:get("failures"),
    errors.connect + errors.read + errors.write + errors.timeout, threads[1]:get("firstFailure")))
end
