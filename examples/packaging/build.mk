PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
LIBDIR ?= $(PREFIX)/lib
PKGCONFIGDIR ?= $(PREFIX)/share/pkgconfig
VERSION := $(shell awk '$$2 ~ /^BDC_VERSION_(MAJOR|MINOR|PATCH)$$/ && $$1 ~ /define/ { printf "%s%s", dot, $$3; dot = "." }' bdc.h)
RELEASE = bdc-$(VERSION)

# Programs linked with an earlier release keep working, so the number does not follow the version.
SONAME = libbdc.so.0
comma = ,
SONAME_FLAG = -Wl,$(if $(filter Darwin,$(shell uname)),-install_name$(comma)@rpath/,-soname$(comma))$(SONAME)
# -static is for the command, which is installed with it.
COMPILE_SHARED = $(filter-out -static,$(COMPILE)) -fPIC -shared $(SONAME_FLAG) -DBDC_IMPLEMENTATION -x c bdc.h
LIBRARY_FILE = libbdc.so.$(VERSION)

.PHONY: install uninstall dist dist-tarball dist-arduino shared
install: build/bdc build/libbdc.so ## install the header, the command, the shared library and bdc.pc (PREFIX, DESTDIR)
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)" "$(DESTDIR)$(PKGCONFIGDIR)"
	install -m 755 build/bdc "$(DESTDIR)$(BINDIR)/bdc"
	install -m 644 bdc.h "$(DESTDIR)$(INCLUDEDIR)/bdc.h"
	install -m 755 build/libbdc.so "$(DESTDIR)$(LIBDIR)/$(LIBRARY_FILE)"
	ln -sf $(LIBRARY_FILE) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libbdc.so"
	printf '%s\n' "prefix=$(PREFIX)" "includedir=$(INCLUDEDIR)" | sed -e 's/ /\\ /g' >"$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"
	sed 's/@VERSION@/$(VERSION)/' examples/packaging/bdc.pc.in >>"$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"
	chmod 644 "$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(BINDIR)/bdc" "$(DESTDIR)$(INCLUDEDIR)/bdc.h" "$(DESTDIR)$(PKGCONFIGDIR)/bdc.pc"
	rm -f "$(DESTDIR)$(LIBDIR)/$(LIBRARY_FILE)" "$(DESTDIR)$(LIBDIR)/$(SONAME)" "$(DESTDIR)$(LIBDIR)/libbdc.so"

dist: dist-tarball dist-arduino ## pack the sources, and a zip for the Arduino IDE and PlatformIO, into build/

# It needs no git, so that a tarball can make another.
dist-tarball:
	rm -rf build/dist && mkdir -p build/dist/$(RELEASE)
	cp -R $(wildcard bdc.h Makefile README.md LICENSE examples tests .ci .clang-* .gitignore) build/dist/$(RELEASE)
	tar -C build/dist --exclude=__pycache__ -czf build/$(RELEASE).tar.gz $(RELEASE)
	rm -rf build/dist

dist-arduino:
	rm -rf build/arduino build/$(RELEASE)-arduino.zip && mkdir -p build/arduino/bdc/src
	cp bdc.h build/arduino/bdc/src
	cp LICENSE build/arduino/bdc
	cp -R examples/arduino build/arduino/bdc/examples
	sed 's/@VERSION@/$(VERSION)/' examples/packaging/library.properties.in >build/arduino/bdc/library.properties
	cd build/arduino && zip -qrX ../$(RELEASE)-arduino.zip bdc
	rm -rf build/arduino

shared: build/libbdc.so ## build the shared library, for Python and other languages

# The link lets a program that was linked here find the library by its soname.
build/libbdc.so: bdc.h examples/packaging/build.mk | build
	$(COMPILE_SHARED) -o $@ -lm
	ln -sf libbdc.so build/$(SONAME)
