# Sourced by tools/package. Makes a Debian package of each CMake component that the file `control` names.

# Puts a component where dpkg's tools look for a package's files, in the form that Debian's policy asks for.
stage_component() {
    local root=debian/$1 file
    DESTDIR=$PWD/$root cmake --install ../cmake --component "$2" >/dev/null
    [ -d "$root" ] || { echo "CMake has no component $2" >&2 && exit 1; }
    rm -rf "$root/usr/share/doc"
    mkdir -p "$root/DEBIAN" "$root/usr/share/doc/$1"
    cat "$ROOT"/LICENSE-{MIT,APACHE,UNICODE} "$DIST/NOTICES.txt" >"$root/usr/share/doc/$1/copyright"
    gzip -9n <debian/changelog >"$root/usr/share/doc/$1/changelog.gz"
    find "$root" -path '*/man/*' -type f -exec gzip -9n {} +
    while read -r file; do
        strip --strip-unneeded --remove-section=.comment "$file"
        [[ $file == */bin/* ]] || chmod 644 "$file"
    done < <(binaries_of "$1")
}

binaries_of() { find "debian/$1" -type f \( -name '*.so' -o -name '*.so.*' -o -path '*/bin/*' \); }

seal_package() {
    local binaries
    mapfile -t binaries < <(binaries_of "$1")
    echo "shlibs:Depends=" >"debian/$1.substvars"
    # A module takes its host's symbols from the host, so those are nothing to warn of.
    [ ${#binaries[@]} = 0 ] || dpkg-shlibdeps --warnings=0 -T"debian/$1.substvars" -x"$1" "${binaries[@]}"
    dpkg-gencontrol -p"$1" -P"debian/$1" -T"debian/$1.substvars" 2> >(grep -v 'unused\|is empty' >&2)
    (cd "debian/$1" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
    dpkg-deb --root-owner-group --build "debian/$1" "$DIST" >/dev/null
}

package_debs() (
    local control=$ROOT/tools/release/control work=$BUILD/debian needed package component
    local maintainer="${DEBFULLNAME:-The precis project} <${DEBEMAIL:-root@localhost}>"
    umask 022
    read -ra needed < <(sed -n 's/^Build-Depends: //p' "$control" | tr -d ,)
    install_debian_packages dpkg-dev "${needed[@]}"
    install_python_tools
    package_notices
    unset LD_LIBRARY_PATH PKG_CONFIG_PATH

    cmake -S "$ROOT" -B "$work/cmake" -G Ninja --log-level=WARNING -DPRECIS_CARGO_DIR="$BUILD" -DPRECIS_INTEGRATIONS=all \
        -DCMAKE_INSTALL_PREFIX=/usr -DCMAKE_SKIP_INSTALL_RPATH=ON \
        -DCMAKE_C_FLAGS="$(dpkg-buildflags --get CPPFLAGS) $(dpkg-buildflags --get CFLAGS)" \
        -DCMAKE_MODULE_LINKER_FLAGS="$(dpkg-buildflags --get LDFLAGS)"
    cmake --build "$work/cmake"

    rm -rf "$work/tree" "$DIST"/*.deb
    mkdir -p "$work/tree/debian"
    cd "$work/tree"
    sed "s|^Source: .*|&\nMaintainer: $maintainer|" "$control" >debian/control
    printf 'precis (%s) bookworm; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' "$VERSION" "$VERSION" "$maintainer" \
        "$(date -Ru -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" >debian/changelog

    while read -r package component; do
        stage_component "$package" "$component"
    done < <(awk '/^Package:/ { package = $2 } /^X-Component:/ { print package, $2 }' "$control")
    echo "libprecis 1 libprecis1 (>= $VERSION)" >debian/libprecis1/DEBIAN/shlibs
    echo "activate-noawait ldconfig" >debian/libprecis1/DEBIAN/triggers
    while read -r package; do seal_package "$package"; done < <(sed -n 's/^Package: //p' "$control")
)
