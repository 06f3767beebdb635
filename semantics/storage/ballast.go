package storage

// Ballast spaces out Go's collections, which come when the heap has doubled, while it is
// kept alive. Small jobs make much garbage and keep none, so they would otherwise spend
// half their time there. It takes a small part of maxBytes, where 0 means no limit.
func Ballast(jobs int, maxBytes int64) []byte {
	const perJob, most = 4 << 10, 16 << 20
	size := min(int64(jobs)*perJob, most)
	if maxBytes > 0 {
		size = min(size, maxBytes/16)
	}
	return make([]byte, size)
}
