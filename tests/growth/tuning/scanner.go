// Go's own containers and sorts, behind a scanner.
package main

import (
	"bufio"
	"container/heap"
	"fmt"
	"os"
	"sort"
	"strconv"
	"strings"
)

func each(visit func(int)) {
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		item, _ := strconv.Atoi(lines.Text())
		visit(item)
	}
}

func readAll() (items []int) {
	each(func(item int) { items = append(items, item) })
	return
}

type numbers struct{ sort.IntSlice }

func (it *numbers) Push(item any) { it.IntSlice = append(it.IntSlice, item.(int)) }
func (it *numbers) Pop() any {
	last := it.IntSlice[len(it.IntSlice)-1]
	it.IntSlice = it.IntSlice[:len(it.IntSlice)-1]
	return last
}

var algorithms = map[string]func() int{
	"sum": func() (sum int) {
		each(func(item int) { sum += item })
		return
	},
	"labels": func() (letters int) {
		each(func(item int) { letters += len(strings.ToUpper(fmt.Sprint("item ", item))) })
		return
	},
	"sort": func() int {
		items := readAll()
		sort.Ints(items)
		return items[len(items)/2]
	},
	"map": func() int {
		counts := map[int]int{}
		each(func(item int) { counts[item]++ })
		return len(counts)
	},
	"heap": func() (last int) {
		queue := &numbers{}
		each(func(item int) { heap.Push(queue, item) })
		for queue.Len() > 0 {
			last = heap.Pop(queue).(int)
		}
		return
	},
	"inversions": func() (pairs int) {
		items := readAll()
		for at, item := range items {
			for _, earlier := range items[:at] {
				if earlier > item {
					pairs++
				}
			}
		}
		return
	},
	"concatenation": func() int {
		text := ""
		each(func(item int) { text += strconv.Itoa(item) })
		return len(text)
	},
}

func main() {
	for _, given := range os.Args[1:] {
		if name, found := strings.CutPrefix(given, "algorithm="); found {
			fmt.Println(algorithms[name]())
		}
	}
}
