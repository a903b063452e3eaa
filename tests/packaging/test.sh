#!/bin/sh
# Each way into another build, tried outside the checkout. Unoptimised builds keep it quick.
. tests/script.sh
program=$root/tests/packaging/main.c
version=$(sed -n 's/^#define BDC_VERSION "\(.*\)"/\1/p' bdc.h)

# The program prints the three version macros, which must agree with the string.
works() { printed=$("$1"); equal "$printed" "$version"; }
compiles_with() { "$CC" "$@" "$program" -o app -lm; works ./app; }
unpack() { build dist-tarball; tar -xzf "$root/build/bdc-$version.tar.gz"; }

# A repository of the sources as they now are, committed or not.
make_repository() {
    needs git
    unpack
    mv "bdc-$version" origin
    (cd origin && git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm Sources &&
        git tag "v$version" && git branch -M main)
}

a_copied_header() { cp "$root/bdc.h" .; compiles_with -I.; }

cxx_on_either_side() {
    needs c++
    cp "$root/bdc.h" .
    cp "$program" app.cpp
    c++ -std=c++11 -I. app.cpp -o app
    works ./app
    sed /BDC_IMPLEMENTATION/d "$program" >caller.cpp
    "$CC" -DBDC_IMPLEMENTATION -x c -c bdc.h -o bdc.o
    c++ -std=c++11 -I. caller.cpp bdc.o -o caller
    works ./caller
}

an_installed_header_through_pkg_config() {
    needs pkg-config
    build install PREFIX="$PWD/my prefix"
    export PKG_CONFIG_PATH="$PWD/my prefix/share/pkgconfig"
    equal "$(pkg-config --modversion bdc)" "$version"
    eval "\"\$CC\" \"\$program\" -o app $(pkg-config --cflags --libs bdc)"
    works ./app
}

a_staged_install_and_its_removal() {
    build install DESTDIR="$PWD/stage" PREFIX=/opt/bdc
    equal "$(cd stage/opt/bdc && find . -type f | sort | xargs)" \
        "./bin/bdc ./include/bdc.h ./lib/libbdc.so.$version ./share/pkgconfig/bdc.pc"
    equal "$(readlink stage/opt/bdc/lib/libbdc.so)" libbdc.so.0
    equal "$(readlink stage/opt/bdc/lib/libbdc.so.0)" "libbdc.so.$version"
    contains stage/opt/bdc/share/pkgconfig/bdc.pc '^includedir=/opt/bdc/include$'
    equal "$(stage/opt/bdc/bin/bdc --version)" "bdc $version"
    build uninstall DESTDIR="$PWD/stage" PREFIX=/opt/bdc
    equal "$(find stage ! -type d)" ''
}

# Once linked, a program needs only the soname, which is all that a runtime package holds.
an_installed_shared_library_by_its_soname() {
    build install PREFIX="$PWD/prefix"
    sed /BDC_IMPLEMENTATION/d "$program" >caller.c
    "$CC" -Iprefix/include caller.c -o app -Lprefix/lib -Wl,-rpath,"$PWD/prefix/lib" -lbdc
    rm prefix/lib/libbdc.so
    works ./app
}

the_tarball() {
    unpack
    [ ! -e "bdc-$version/build" ]
    MAKEFLAGS= "$MAKE" -s -C "bdc-$version" CC="$CC" CFLAGS=-O0 install PREFIX="$PWD/prefix"
    equal "$(prefix/bin/bdc --version)" "bdc $version"
    compiles_with -Iprefix/include
}

the_arduino_zip_has_a_librarys_layout() {
    needs zip unzip
    build dist
    unzip -q "$root/build/bdc-$version-arduino.zip"
    equal "$(find . -type f | LC_ALL=C sort | xargs)" \
        './bdc/LICENSE ./bdc/examples/dimmer/dimmer.ino ./bdc/library.properties ./bdc/src/bdc.h'
    contains bdc/library.properties "^version=$version$"
    compiles_with -Ibdc/src
}

a_git_clone() {
    make_repository
    git clone -q origin bdc
    MAKEFLAGS= "$MAKE" -s -C bdc CC="$CC" CFLAGS=-O0
    equal "$(bdc/build/bdc --version)" "bdc $version"
    equal "$(git -C bdc status --porcelain)" ''
    compiles_with -Ibdc
}

# The README's own lines, with a local repository in place of its address.
cmake_fetch_content() {
    needs cmake
    make_repository
    cp "$program" main.c
    printf '%s\n' 'cmake_minimum_required(VERSION 3.14)' 'project(app C)' 'add_executable(app main.c)' >CMakeLists.txt
    sed -n '/^```cmake/,/^```$/p' "$root/README.md" |
        sed -e '/^```/d' -e "s|GIT_REPOSITORY [^ )]*|GIT_REPOSITORY \"$PWD/origin\"|" >>CMakeLists.txt
    contains CMakeLists.txt FetchContent
    cmake -S . -B out
    MAKEFLAGS= cmake --build out
    works out/app
}

python_through_the_shared_library() {
    needs python3
    build shared
    cp "$root/build/libbdc.so" "$root/examples/python/search.py" .
    python3 search.py ./libbdc.so >out
    awk '$1 == "best" && $2 < 0.01 { found = 1 } END { exit !found }' out
    awk '$1 == "within" && $NF > 58 && $NF <= 60 { found = 1 } END { exit !found }' out
    awk '$1 == "lifetime" && ($2 - 3) ^ 2 < 0.2 ^ 2 && $4 < 0.1 { found = 1 } END { exit !found }' out
}

# The symbols without _sized would never see the last field.
python_ignores_no_field() {
    needs python3
    build shared
    export PYTHONPATH="$root/examples/python"
    for field in memory_limit memory_limits; do
        python3 -B -c "from search import *
Study('$root/build/libbdc.so', Config(axes=array(Axis(0, 1)), dim=1, capacity=9, $field=1))" 2>>errors || :
    done
    contains errors '^ValueError: memory_limit'
    contains errors 'has no field memory_limits'
}

python_structs_match_the_header() {
    needs python3
    PYTHONPATH=$root/examples/python python3 -B "$root/tests/packaging/layout.py" >layout.c
    contains layout.c 'offsetof(bdc_config, memory_limit)'
    "$CC" -std=c11 -I"$root" -c layout.c
}

run_tests a_copied_header cxx_on_either_side an_installed_header_through_pkg_config a_staged_install_and_its_removal \
    an_installed_shared_library_by_its_soname the_tarball the_arduino_zip_has_a_librarys_layout a_git_clone \
    cmake_fetch_content python_through_the_shared_library python_ignores_no_field python_structs_match_the_header
