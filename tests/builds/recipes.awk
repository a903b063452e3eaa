# Turns the code of each recipe in bdc.h's manual into a function, for recipes.c. A recipe's own functions go before it.
/^RECIPES/ { inside = 1; next }
/^[A-Z]/ { inside = 0 }
inside && /^       / {
    line = substr($0, 8)
    if (line ~ /^static / || defining) {
        print line
        defining = line ~ /^ / || line ~ /\{$/
    } else {
        body = body (line == "..." ? "start();" : line) "\n"
    }
    next
}
body {
    print "static void recipe_" ++count "(void) {\n" body "start();\n}"
    list = list "recipe_" count ", "
    body = ""
}
END { print "static void (*const recipes[])(void) = {" list "};" }
