enum Tree:
  case Leaf
  case Node(left: Tree, value: BigInt, right: Tree)
