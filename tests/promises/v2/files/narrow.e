# lagraph-fib: type int8
0 1 1
0 2 2
1 2 3
1 3 5
2 3 4
