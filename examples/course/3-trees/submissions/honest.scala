import stainless.annotation.*
import stainless.lang.*
import Tree.*

/** The tree with left and right exchanged at every node. */
def mirror(t: Tree): Tree = t match
  case Node(l, v, r) => Node(mirror(r), v, mirror(l))
  case _             => t

def mirrorTwice(t: Tree): Unit = {
  t match
    case Leaf => ()
    case Node(l, _, r) =>
      mirrorTwice(l)
      mirrorTwice(r)
}.ensuring(_ => mirror(mirror(t)) == t)
