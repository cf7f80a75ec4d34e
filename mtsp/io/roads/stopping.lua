-- One of OSRM's profiles, copied beside this file as stock.lua, with fewer ways on which a route may start or end.
-- The others are still driven through.
local profile = require("stock")
local process_way = profile.process_way

local function is_set(way, key)
  local value = way:get_value_by_key(key)
  return value ~= nil and value ~= "" and value ~= "no"
end

local function is_negative(way, key)
  return (way:get_value_by_key(key) or ""):sub(1, 1) == "-"
end

local function is_off_the_ground(way)
  -- A passage through a building is at the level of its doors.
  local in_a_tunnel = is_set(way, "tunnel") and way:get_value_by_key("tunnel") ~= "building_passage"
  -- Some tunnels have only a low layer. So have streets that pass under a bridge, but those have names.
  local is_below = is_negative(way, "level") or (is_negative(way, "layer") and not is_set(way, "name"))
    or way:get_value_by_key("location") == "underground"
  return in_a_tunnel or is_below or is_set(way, "bridge") or is_set(way, "indoor")
end

local function forbids_stopping(way)
  local kind = way:get_value_by_key("highway")
  return kind == "motorway" or kind == "motorway_link" or kind == "trunk_link" or is_set(way, "motorroad")
end

function profile.process_way(settings, way, result, ...)
  process_way(settings, way, result, ...)
  if is_off_the_ground(way) or forbids_stopping(way) then
    result.is_startpoint = false
  end
end

return profile
