// Small tasks in Go, which reads a line at a time.
package main

import (
	"bufio"
	"container/list"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

func main() {
	name := os.Args[slices.IndexFunc(os.Args, func(it string) bool { return strings.HasPrefix(it, "algorithm=") })][10:]
	reader, found := bufio.NewReader(os.Stdin), 0
	var kept []int
	queue, groups := list.New(), map[int][]int{}
	for {
		line, err := reader.ReadString('\n')
		if err != nil {
			break
		}
		item, _ := strconv.Atoi(strings.TrimSpace(line))
		switch name {
		case "hashes":
			found += int(sha256.Sum256([]byte(line))[0])
		case "last_ten":
			if kept = append(kept, item); len(kept) > 10 {
				kept = kept[1:]
			}
		case "linked_queue":
			if queue.PushBack(item); item%3 == 0 {
				queue.Remove(queue.Front())
			}
		case "groups":
			groups[item%100] = append(groups[item%100], item)
		case "prepend":
			kept = append([]int{item}, kept...)
		default:
			kept = append(kept, item)
		}
	}
	switch name {
	case "sort":
		slices.Sort(kept)
	case "stable_sort":
		slices.SortStableFunc(kept, func(a, b int) int { return a - b })
	}
	fmt.Println(found + len(kept) + queue.Len() + len(groups))
}
