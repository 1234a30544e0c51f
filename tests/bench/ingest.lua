-- For wrk: each request is the next reading of one of many devices, which report every ten minutes in a shuffled order.
-- Arguments: the form (things-stack or line), the path, the first time, the number of devices, a token, the body,
-- the number of devices to skip.
local order, sent, round_time, clock = {}, 0
local form, path, start, devices, head, pieces
local alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

local function base64_of_three(number)
  local text = ""
  for shift = 18, 0, -6 do
    local index = bit.band(bit.rshift(number, shift), 63) + 1
    text = text .. alphabet:sub(index, index)
  end
  return text
end

function init(args)
  form, path, start, devices = args[1], args[2], tonumber(args[3]), tonumber(args[4])
  head = "POST " .. path .. " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    .. "Authorization: Bearer " .. args[5] .. "\r\nContent-Length: "
  pieces = {}
  for piece in (args[6] .. "@"):gmatch("(.-)@") do pieces[#pieces + 1] = piece end
  math.randomseed(1)
  for n = 1, devices do table.insert(order, math.random(n), string.format("%016X", n + tonumber(args[7]))) end
end

function request()
  local round, device = math.floor(sent / devices), order[sent % devices + 1]
  if sent % devices == 0 then
    round_time = start + 600 * round
    clock = os.date("!%Y-%m-%dT%H:%M:%S", round_time)
  end
  sent = sent + 1
  local centi_c, deci_pct = 1800 + sent % 200, 450 + sent % 60
  local body
  if form == "line" then
    body = string.format("live,sensor=%s t=%.2f,rh=%.1f,battery=3.05 %d", device, centi_c / 100, deci_pct / 10, round_time)
  else -- an LHT65's frame: battery, temperature, RH, no probe
    local payload = base64_of_three(0xCBEA00 + math.floor(centi_c / 256)) .. base64_of_three(centi_c % 256 * 65536 + deci_pct)
    body = pieces[1] .. device .. pieces[2] .. round .. pieces[3] .. payload .. pieces[4] .. clock .. pieces[5]
  end
  return head .. #body .. "\r\n\r\n" .. body
end

function done(summary, latency)
  local e = summary.errors
  print(string.format("RESULT %d %d %d %d %d", summary.requests, summary.duration, latency:percentile(99), latency.max,
    e.connect + e.read + e.write + e.status + e.timeout))
end
