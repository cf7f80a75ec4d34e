Route #1: 7 2 4 10
Route #2: 1 9 6
Route #3: 8 3 5
Cost: 143.0840253018764
Total: 423.23580275693416
Depot: 0
Rounding: none
Format: 1
