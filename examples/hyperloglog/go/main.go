// A plain WASI program that estimates the number of distinct items on standard input.
package main

import (
	"bufio"
	"fmt"
	"log"
	"math"
	"math/bits"
	"os"
	"strconv"
	"strings"
)

// mix is the finalizer of MurmurHash3.
func mix(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

func whole(text string) uint64 {
	number, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		log.Fatal(err)
	}
	return number
}

func main() {
	k, seed := uint64(10), whole(os.Getenv("AXPROF_SEED"))
	for _, argument := range os.Args[1:] {
		if value, found := strings.CutPrefix(argument, "k="); found {
			k = whole(value)
		}
	}
	registers := make([]uint8, 1<<k)
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		hash := mix(uint32(whole(lines.Text()) ^ seed))
		place, rank := hash>>(32-k), bits.LeadingZeros32(hash<<k|1<<(k-1))+1
		registers[place] = max(registers[place], uint8(rank))
	}
	m, sum, empty := float64(len(registers)), 0.0, 0.0
	for _, rank := range registers {
		sum += math.Ldexp(1, -int(rank))
		if rank == 0 {
			empty++
		}
	}
	estimate := 0.7213 / (1 + 1.079/m) * m * m / sum
	if estimate <= 2.5*m && empty > 0 {
		estimate = m * math.Log(m/empty)
	}
	fmt.Println(estimate)
}
