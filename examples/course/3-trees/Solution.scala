import stainless.annotation.*
import stainless.lang.*
import Tree.*

/** The tree with left and right exchanged at every node. */
def mirror(t: Tree): Tree = t match
  case Leaf          => Leaf
  case Node(l, v, r) => Node(mirror(r), v, mirror(l))

def mirrorTwice(@induct t: Tree): Unit = {
}.ensuring(_ => mirror(mirror(t)) == t)
