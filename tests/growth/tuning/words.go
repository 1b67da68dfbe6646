// Exercises in Go, on a scanner of words.
package main

import (
	"bufio"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"sort"
	"strconv"
)

func mergeCounting(items []int) (sorted []int, inversions int) {
	if len(items) < 2 {
		return items, 0
	}
	left, a := mergeCounting(items[:len(items)/2])
	right, b := mergeCounting(items[len(items)/2:])
	for inversions = a + b; len(left) > 0 && len(right) > 0; {
		if left[0] <= right[0] {
			sorted, left = append(sorted, left[0]), left[1:]
		} else {
			sorted, right, inversions = append(sorted, right[0]), right[1:], inversions+len(left)
		}
	}
	return append(append(sorted, left...), right...), inversions
}

func solve(name string, words *bufio.Scanner) int {
	numbers := func(yield func(int) bool) {
		for words.Scan() {
			if number, _ := strconv.Atoi(words.Text()); !yield(number) {
				return
			}
		}
	}
	switch name {
	case "variance":
		var count, mean, squares float64
		for number := range numbers {
			step := float64(number) - mean
			count, mean = count+1, mean+step/(count+1)
			squares += step * (float64(number) - mean)
		}
		return int(math.Sqrt(squares / count))
	case "word_counts":
		counts := map[string]int{}
		for words.Scan() {
			counts[words.Text()]++
		}
		return slices.Max(slices.Collect(maps.Values(counts)))
	case "sorted_words":
		var all []string
		for words.Scan() {
			all = append(all, words.Text())
		}
		sort.Strings(all)
		return len(slices.Compact(all))
	case "merge_counting":
		_, inversions := mergeCounting(slices.Collect(numbers))
		return inversions
	case "breadth_first":
		next := slices.Collect(numbers)
		far, queue := map[int]int{0: 0}, []int{0}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, node := range []int{(queue[0] + 1) % len(next), next[queue[0]] % len(next)} {
				if _, seen := far[node]; !seen {
					far[node], queue = far[queue[0]]+1, append(queue, node)
				}
			}
		}
		return far[len(next)-1]
	case "next_greater":
		var stack, found []int
		for number := range numbers {
			for len(stack) > 0 && stack[len(stack)-1] < number {
				stack, found = stack[:len(stack)-1], append(found, number)
			}
			stack = append(stack, number)
		}
		return len(found)
	}
	var distinct []int
	for number := range numbers {
		if !slices.Contains(distinct, number) {
			distinct = append(distinct, number)
		}
	}
	return len(distinct)
}

func main() {
	words := bufio.NewScanner(os.Stdin)
	words.Split(bufio.ScanWords)
	for _, given := range os.Args {
		if len(given) > 10 && given[:10] == "algorithm=" {
			fmt.Println(solve(given[10:], words))
		}
	}
}
