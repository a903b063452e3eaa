PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
PKGCONFIGDIR ?= $(PREFIX)/share/pkgconfig
VERSION := $(shell awk '$$2 ~ /^BDC_VERSION_(MAJOR|MINOR|PATCH)$$/ && $$1 ~ /define/ { printf "%s%s", dot, $$3; dot = "." }' bdc.h)
RELEASE = bdc-$(VERSION)

.PHONY: install uninstall dist shared
install: build/bdc ## install the header, the command and bdc.pc (PREFIX, DESTDIR)
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(PKGCONFIGDIR)"
	install -m 755 build/bdc "$(DESTDIR)$(BINDIR)/bdc"
	install -m 644 bdc.h "$(DESTDIR)$(INCLUDEDIR)/bdc.h"
	printf '%s\n' "prefix=$(PREFIX)" "includedir=$(INCLUDEDIR)" | sed -e 's/ /\\ /g' >"$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"
	sed 's/@VERSION@/$(VERSION)/' examples/packaging/bdc.pc.in >>"$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"
	chmod 644 "$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(BINDIR)/bdc" "$(DESTDIR)$(INCLUDEDIR)/bdc.h" "$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"

# It needs no git, so that a tarball can make another.
dist: ## pack the sources into build/bdc-VERSION.tar.gz
	rm -rf build/dist && mkdir -p build/dist/$(RELEASE)
	cp -R $(wildcard bdc.h Makefile README.md LICENSE examples tests .ci .clang-* .gitignore) build/dist/$(RELEASE)
	tar -C build/dist --exclude=__pycache__ -czf build/$(RELEASE).tar.gz $(RELEASE)
	rm -rf build/dist

shared: build/libbdc.so ## build the shared library, for Python and other languages

build/libbdc.so: bdc.h | build
	$(COMPILE) -fPIC -shared -DBDC_IMPLEMENTATION -x c bdc.h -o $@ -lm
