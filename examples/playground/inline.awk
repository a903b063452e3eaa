# Makes one file of the page: each line that names a script or a style sheet becomes that file's text.
function inline(tag, name,    path, line, status) {
    path = FILENAME
    sub(/[^\/]*$/, name, path)
    print "<" tag ">"
    while ((status = getline line <path) > 0) print line
    if (status < 0) {
        print "cannot read " path >"/dev/stderr"
        exit 1
    }
    print "</" tag ">"
}

BEGIN { FS = "\"" }
/^<script src=/ { inline("script", $2); next }
/^<link rel="stylesheet"/ { inline("style", $4); next }
{ print }
