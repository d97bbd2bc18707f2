#!/bin/sh
# Adds this folder's RailPlanner to your menu and opens .rail files with it. The folder stays where
# it is. "install.sh --remove" undoes that. Neither needs root.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/railplanner.desktop
mime=$data/mime/packages/railplanner.xml
icon=$data/icons/hicolor/scalable/apps/railplanner.svg
link=$HOME/.local/bin/railplanner

case ${1:-} in
"")
    mkdir -p "${entry%/*}" "${mime%/*}" "${icon%/*}" "${link%/*}"
    # A desktop entry escapes twice: once for the quoted argument, and once for the file.
    program=$(printf '%s' "$here/railplanner" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    {
        grep -v '^Exec=' "$here/railplanner.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    cp "$here/railplanner-mime.xml" "$mime"
    cp "$here/railplanner.svg" "$icon"
    if [ -L "$link" ] || [ ! -e "$link" ]; then ln -sf "$here/railplanner" "$link"; fi
    echo "RailPlanner is in your menu."
    ;;
--remove)
    rm -f "$entry" "$mime" "$icon"
    if [ "$(readlink "$link" || true)" = "$here/railplanner" ]; then rm "$link"; fi
    echo "RailPlanner is out of your menu. You can now delete $here."
    ;;
*)
    echo "usage: install.sh [--remove]" >&2
    exit 2
    ;;
esac

update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
