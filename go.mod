module github.com/musketlang/musket

go 1.26

require (
	github.com/KimMachineGun/automemlimit v1.0.2
	github.com/agext/levenshtein v1.2.3
	github.com/bits-and-blooms/bitset v1.24.5
	github.com/cespare/xxhash/v2 v2.3.0
	github.com/chromedp/chromedp v0.20.1
	github.com/dustin/go-humanize v1.1.0
	github.com/mattn/go-runewidth v0.0.23
	github.com/pbnjay/memory v0.0.0-20210728143218-7b4eea64cf58
	github.com/rogpeppe/go-internal v1.14.1
	github.com/spf13/cobra v1.10.2
	github.com/spf13/pflag v1.0.9
	golang.org/x/sync v0.20.0
	golang.org/x/term v0.41.0
	golang.org/x/text v0.37.0
)

require (
	github.com/chromedp/cdproto v0.157.8 // indirect
	github.com/clipperhouse/uax29/v2 v2.2.0 // indirect
	github.com/go-json-experiment/json v0.0.0-20260213210345-44df1a37e875 // indirect
	github.com/inconshreveable/mousetrap v1.1.0 // indirect
	golang.org/x/sys v0.43.0 // indirect
	golang.org/x/tools v0.44.0 // indirect
)
