module precis

go 1.24
