-- The same number of prepared requests for any number of hosts, so that wrk's own work never differs.
local COUNT = 10000
local requests, turn = {}, 0

function init(args)
  local hosts = tonumber(args[1])
  for index = 0, COUNT - 1 do
    -- A stride that visits every host, but not in the order in which they were loaded.
    wrk.headers["Host"] = string.format("api.team-%05d.internal", index * 7919 % hosts)
    -- Lua keeps one copy of equal strings, which would leave it only ten to read for ten hosts.
    wrk.headers["X-N"] = string.format("%05d", index)
    requests[index] = wrk.format()
  end
  -- The clock starts here.
  io.stderr:write("ready")
end

function request()
  turn = (turn + 1) % COUNT
  return requests[turn]
end
