import stainless.annotation.*
import stainless.lang.*
import Tree.*

/** The tree with left and right exchanged at every node. */
def mirror(t: Tree): Tree = ???

def mirrorTwice(t: Tree): Unit = {
}.ensuring(_ => mirror(mirror(t)) == t)
