#!/bin/sh
# usage: deb.sh BUILD VERSION [-lLIBRARY...]    Packs what "make install" has put in BUILD/deb/root.
set -eu
cd "$1/deb"
architecture=$(dpkg --print-architecture)

strip root/usr/bin/*
gzip -9n root/usr/share/man/man*/*
# dpkg-shlibdeps insists on a source package.
mkdir debian root/DEBIAN
echo 'Source: rectkit' >debian/control
depends=$(dpkg-shlibdeps -O root/usr/bin/* 2>shlibdeps.log) || {
	cat shlibdeps.log >&2
	exit 1
}
# Nor does it see the libraries that are loaded late.
for word; do
	case $word in
	-lisal) depends="$depends, libisal2" ;;
	-lyajl) depends="$depends, libyajl2" ;;
	-lexpat) depends="$depends, libexpat1 (>= 2.4)" ;;
	esac
done
cat >root/DEBIAN/control <<-EOF
	Package: rectkit
	Version: $2
	Architecture: $architecture
	Maintainer: The rectkit maintainers
	Installed-Size: $(du -ks root/usr | cut -f1)
	Depends: ${depends#*=}
	Section: utils
	Priority: optional
	Description: Unix filters for files of axis-aligned rectangles
	 Covered area, intersections, free space, random test data and pictures,
	 from CSV and gzip files, exact on every tie.
EOF
chmod -R go+rX root
dpkg-deb --root-owner-group --build root "../rectkit_$2_$architecture.deb"
