// Textbook algorithms in Go, behind fmt.Fscan.
package main

import (
	"bufio"
	"container/list"
	"fmt"
	"math/big"
	"math/rand"
	"os"
	"slices"
	"sort"
	"strings"
)

type treap struct {
	key, priority int
	children      [2]*treap
}

func (node *treap) with(key int) *treap {
	if node == nil {
		return &treap{key: key, priority: rand.Int()}
	}
	side := 0
	if key > node.key {
		side = 1
	}
	child := node.children[side].with(key)
	node.children[side] = child
	if child.priority <= node.priority {
		return node
	}
	node.children[side], child.children[1-side] = child.children[1-side], node
	return child
}

func solve(name string, items func(func(int) bool)) int {
	switch name {
	case "sort_slice":
		all := slices.Collect(items)
		sort.Slice(all, func(a, b int) bool { return all[a] < all[b] })
		return all[len(all)/2]
	case "treap":
		var root *treap
		for item := range items {
			root = root.with(item)
		}
		return root.key
	case "recent_cache":
		order, places := list.New(), map[int]*list.Element{}
		for item := range items {
			if place, found := places[item]; found {
				order.MoveToFront(place)
			} else if places[item] = order.PushFront(item); order.Len() > 20 {
				delete(places, order.Remove(order.Back()).(int))
			}
		}
		return order.Len()
	case "builder":
		var text strings.Builder
		for item := range items {
			fmt.Fprintf(&text, "%x,", item)
		}
		return len(strings.Split(text.String(), ","))
	case "product":
		product := big.NewInt(1)
		for item := range items {
			product.Mul(product, big.NewInt(int64(item)))
		}
		return product.BitLen()
	case "sorted_insertion":
		var all []int
		for item := range items {
			place, _ := slices.BinarySearch(all, item)
			all = slices.Insert(all, place, item)
		}
		return all[0]
	}
	all := slices.Collect(items)
	rand.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	return all[0]
}

func main() {
	reader := bufio.NewReader(os.Stdin)
	items := func(yield func(int) bool) {
		for item := 0; ; {
			if _, err := fmt.Fscan(reader, &item); err != nil || !yield(item) {
				return
			}
		}
	}
	for _, given := range os.Args {
		if name, found := strings.CutPrefix(given, "algorithm="); found {
			fmt.Println(solve(name, items))
		}
	}
}
