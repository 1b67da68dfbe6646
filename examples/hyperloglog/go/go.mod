module hyperloglog

go 1.21
