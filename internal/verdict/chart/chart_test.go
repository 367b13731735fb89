package chart

import (
	"regexp"
	"testing"
)

// What the script draws is tested in a browser, by package report.

func TestNothingParsesMarkupOrLoadsFromOutside(t *testing.T) {
	forbidden := regexp.MustCompile(`(?i)innerHTML|outerHTML|insertAdjacentHTML|document\.write|\beval\(|fetch\(|https?:|url\(|@import|</script|</style|<!--`)
	if found := forbidden.FindAllString(Script+Style, -1); found != nil {
		t.Errorf("found %q", found)
	}
}
