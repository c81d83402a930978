package ingest

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// wordTable maps words to codes. Unlike a Go map it keeps a short word inside
// its slot, so that finding one of a million ids costs one read of memory.
type wordTable struct {
	seed  maphash.Seed
	slots []wordSlot
	used  int
	long  []byte // words that do not fit in a slot
	// warmed keeps the compiler from dropping the reads of warm.
	warmed uint32
}

type wordSlot struct {
	// text is the word, or its place in long.
	text [20]byte
	hash uint32
	// length is 1 more than the word's, and 0 in a free slot.
	length uint32
	code   int32
}

func newWordTable() *wordTable {
	return &wordTable{seed: maphash.MakeSeed(), slots: make([]wordSlot, 64)}
}

// size returns about how many bytes the table holds.
func (t *wordTable) size() int { return 32*len(t.slots) + len(t.long) }

func (t *wordTable) word(s *wordSlot) []byte {
	n := s.length - 1
	if int(n) <= len(s.text) {
		return s.text[:n]
	}
	return t.long[binary.LittleEndian.Uint64(s.text[:]):][:n]
}

func (t *wordTable) hash(word []byte) uint32 { return uint32(maphash.Bytes(t.seed, word)) }

// warm reads the slots of some hashes in a tight loop, so that the processor
// fetches them from memory together and not one by one.
func (t *wordTable) warm(hashes []uint32) {
	mask, sum := uint32(len(t.slots)-1), uint32(0)
	for _, hash := range hashes {
		sum += t.slots[hash&mask].length
	}
	t.warmed = sum
}

func (t *wordTable) get(word []byte, hash uint32) (int32, bool) {
	mask := uint32(len(t.slots) - 1)
	for i := hash; ; i++ {
		s := &t.slots[i&mask]
		if s.length == 0 {
			return 0, false
		}
		if s.hash == hash && bytes.Equal(t.word(s), word) {
			return s.code, true
		}
	}
}

// put adds a word that is not in the table.
func (t *wordTable) put(word []byte, hash uint32, code int32) {
	s := wordSlot{hash: hash, length: uint32(len(word) + 1), code: code}
	if copy(s.text[:], word) < len(word) {
		binary.LittleEndian.PutUint64(s.text[:], uint64(len(t.long)))
		t.long = append(t.long, word...)
	}
	if t.used++; 2*t.used > len(t.slots) {
		old := t.slots
		t.slots = make([]wordSlot, 2*len(old))
		for _, s := range old {
			if s.length > 0 {
				t.insert(s)
			}
		}
	}
	t.insert(s)
}

func (t *wordTable) insert(s wordSlot) {
	i, mask := s.hash, uint32(len(t.slots)-1)
	for t.slots[i&mask].length > 0 {
		i++
	}
	t.slots[i&mask] = s
}
