// expect: valid
// Huffman coding. The tree built from a table of weights has a code for each symbol of the table, no
// code is a prefix of another, and decoding an encoded message gives the message back.
import stainless.collection._
import stainless.lang._

object Huffman {
  sealed abstract class Tree
  case class Tip(symbol: Char) extends Tree
  case class Fork(zero: Tree, one: Tree) extends Tree

  def isFork(tree: Tree): Boolean = tree match {
    case Tip(_) => false
    case Fork(_, _) => true
  }

  def alphabet(tree: Tree): Set[Char] = {
    decreases(tree)
    tree match {
      case Tip(symbol) => Set(symbol)
      case Fork(zero, one) => alphabet(zero) ++ alphabet(one)
    }
  }

  // Building the tree

  case class Weighted(tree: Tree, weight: BigInt)

  def covered(forest: List[Weighted]): Set[Char] = {
    decreases(forest)
    forest match {
      case Nil() => Set.empty[Char]
      case Cons(first, rest) => alphabet(first.tree) ++ covered(rest)
    }
  }

  def insertByWeight(added: Weighted, forest: List[Weighted]): List[Weighted] = {
    decreases(forest)
    forest match {
      case Cons(first, rest) if first.weight < added.weight => first :: insertByWeight(added, rest)
      case _ => added :: forest
    }
  }.ensuring(res => res.size == forest.size + 1 && covered(res) == alphabet(added.tree) ++ covered(forest))

  def symbols(table: List[(Char, BigInt)]): Set[Char] = {
    decreases(table)
    if (table.isEmpty) Set.empty[Char] else symbols(table.tail) + table.head._1
  }

  def plant(table: List[(Char, BigInt)]): List[Weighted] = {
    decreases(table)
    table match {
      case Nil() => Nil[Weighted]()
      case Cons((symbol, weight), rest) => insertByWeight(Weighted(Tip(symbol), weight), plant(rest))
    }
  }.ensuring(res => res.size == table.size && covered(res) == symbols(table))

  /** Joins the two lightest trees until one is left. */
  def combine(forest: List[Weighted]): Tree = {
    require(forest.size >= 2)
    decreases(forest.size)
    forest match {
      case Cons(a, Cons(b, rest)) =>
        val joined: Tree = Fork(a.tree, b.tree)
        if (rest.isEmpty) joined else combine(insertByWeight(Weighted(joined, a.weight + b.weight), rest))
    }
  }.ensuring(res => isFork(res) && alphabet(res) == covered(forest))

  def build(table: List[(Char, BigInt)]): Tree = {
    require(table.size >= 2)
    combine(plant(table))
  }.ensuring(res => isFork(res) && alphabet(res) == symbols(table))

  // Encoding and decoding

  def codeOf(tree: Tree, symbol: Char): List[Boolean] = {
    require(alphabet(tree).contains(symbol))
    decreases(tree)
    tree match {
      case Tip(_) => Nil[Boolean]()
      case Fork(zero, one) =>
        if (alphabet(zero).contains(symbol)) false :: codeOf(zero, symbol) else true :: codeOf(one, symbol)
    }
  }

  def encode(tree: Tree, message: List[Char]): List[Boolean] = {
    require(message.content.subsetOf(alphabet(tree)))
    decreases(message)
    message match {
      case Nil() => Nil[Boolean]()
      case Cons(symbol, rest) => codeOf(tree, symbol) ++ encode(tree, rest)
    }
  }

  case class Read(symbol: Char, unread: List[Boolean])

  def readSymbol(tree: Tree, bits: List[Boolean]): Option[Read] = {
    decreases(tree)
    (tree, bits) match {
      case (Tip(symbol), _) => Some[Read](Read(symbol, bits))
      case (Fork(_, _), Nil()) => None[Read]()
      case (Fork(zero, one), Cons(bit, rest)) => if (bit) readSymbol(one, rest) else readSymbol(zero, rest)
    }
  }.ensuring(res => res.isEmpty || (if (isFork(tree)) res.get.unread.size < bits.size else res.get.unread == bits))

  /** Stops at an incomplete code. A lone tip would read symbols out of no bits for ever. */
  def decode(tree: Tree, bits: List[Boolean]): List[Char] = {
    require(isFork(tree))
    decreases(bits.size)
    readSymbol(tree, bits) match {
      case None() => Nil[Char]()
      case Some(Read(symbol, unread)) => symbol :: decode(tree, unread)
    }
  }

  def readAfterCode(tree: Tree, symbol: Char, after: List[Boolean]): Unit = {
    require(alphabet(tree).contains(symbol))
    decreases(tree)
    tree match {
      case Tip(_) => ()
      case Fork(zero, one) =>
        if (alphabet(zero).contains(symbol)) readAfterCode(zero, symbol, after) else readAfterCode(one, symbol, after)
    }
  }.ensuring(_ => readSymbol(tree, codeOf(tree, symbol) ++ after) == Some[Read](Read(symbol, after)))

  def prefixFree(tree: Tree, a: Char, b: Char, padding: List[Boolean]): Unit = {
    require(alphabet(tree).contains(a) && alphabet(tree).contains(b) && codeOf(tree, a) ++ padding == codeOf(tree, b))
    readAfterCode(tree, a, padding)
    readAfterCode(tree, b, Nil[Boolean]())
  }.ensuring(_ => a == b)

  def decodeAfterEncode(tree: Tree, message: List[Char]): Unit = {
    require(isFork(tree) && message.content.subsetOf(alphabet(tree)))
    decreases(message)
    message match {
      case Nil() => ()
      case Cons(symbol, rest) =>
        readAfterCode(tree, symbol, encode(tree, rest))
        decodeAfterEncode(tree, rest)
    }
  }.ensuring(_ => decode(tree, encode(tree, message)) == message)
}
