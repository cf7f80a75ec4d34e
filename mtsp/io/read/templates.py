"""Small files to start from. The places are made up."""

_STOPS = """\
name,latitude,longitude,depot,service_minutes,salesman,demand,pickup,deliver_to,window,needs,priority,note
Warehouse,48.1402,11.5583,yes,,,,,,,,,The first row is the depot unless another is marked
Bakery,48.1621,11.5861,,,,,,,,,,Empty columns bind nothing. Other columns are carried to the exports
School,48.1180,11.6012,,,,,,,,,,Times at the stops and windows such as 9:00-10:00 need a speed
Pharmacy,48.1255,11.5240,,,,,,,,,,deliver_to names the stop that gets this row's pickup
"""
_MATRIX = """minutes,Warehouse,Bakery,School,Pharmacy
Warehouse,0,12,15,9
Bakery,13,0,16,21
School,14,17,0,18
Pharmacy,9,20,19,0
"""
_TEAM = """name,start,end,speed,capacity,shift,skills,max_km,max_hours,range_km,break_minutes,break_window
Van,Warehouse,,30,,,,,,,,
Bike,School,Warehouse,15,,,,,,,,
"""
TEMPLATES = {
    name: text.replace("\n", "\r\n").encode("utf-8-sig")
    for name, text in {"stops": _STOPS, "matrix": _MATRIX, "team": _TEAM}.items()
}
