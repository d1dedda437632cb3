# lagraph-fib: vertices "3" "1" "02" "0"
3 1
3 02
1 02
02 0
0 1
