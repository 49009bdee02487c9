// expect: valid
// A trie keyed by strings of bits is a finite map: a lookup sees the latest write to its own key and
// no other. Removal prunes dead branches, so a trie with no bindings is `Empty`.
import stainless.collection.*
import stainless.lang.*

object BinaryTrie:
  enum Trie[V]:
    case Empty()
    case Branch(here: Option[V], zero: Trie[V], one: Trie[V])
  import Trie.*

  def valueAt[V](trie: Trie[V]): Option[V] = trie match
    case Empty() => None[V]()
    case Branch(here, _, _) => here

  def child[V](trie: Trie[V], bit: Boolean): Trie[V] = trie match
    case Empty() => trie
    case Branch(_, zero, one) => if bit then one else zero

  def isEmpty[V](trie: Trie[V]): Boolean = trie match
    case Empty() => true
    case Branch(_, _, _) => false

  /** Builds a branch, unless it would hold nothing. */
  def branch[V](here: Option[V], zero: Trie[V], one: Trie[V]): Trie[V] = {
    if here.isEmpty && isEmpty(zero) && isEmpty(one) then Empty[V]() else Branch[V](here, zero, one)
  }.ensuring(res => valueAt(res) == here && child(res, false) == zero && child(res, true) == one)

  def get[V](trie: Trie[V], key: List[Boolean]): Option[V] =
    decreases(key)
    key match
      case Nil() => valueAt(trie)
      case Cons(bit, rest) => get(child(trie, bit), rest)

  /** Binds `key`, or removes it if `value` is absent. */
  def write[V](trie: Trie[V], key: List[Boolean], value: Option[V]): Trie[V] =
    decreases(key)
    val zero = child(trie, false)
    val one = child(trie, true)
    key match
      case Nil() => branch(value, zero, one)
      case Cons(false, rest) => branch(valueAt(trie), write(zero, rest, value), one)
      case Cons(true, rest) => branch(valueAt(trie), zero, write(one, rest, value))

  def emptyHasNothing[V](key: List[Boolean]): Unit = {
    decreases(key)
    if key.nonEmpty then emptyHasNothing[V](key.tail)
  }.ensuring(_ => get[V](Empty[V](), key).isEmpty)

  def getAfterWrite[V](trie: Trie[V], key: List[Boolean], value: Option[V], asked: List[Boolean]): Unit = {
    decreases(key)
    if key.nonEmpty && asked.nonEmpty then getAfterWrite(child(trie, key.head), key.tail, value, asked.tail)
  }.ensuring(_ => get(write(trie, key, value), asked) == (if asked == key then value else get(trie, asked)))

  def pruned[V](trie: Trie[V]): Boolean =
    decreases(trie)
    trie match
      case Empty() => true
      case Branch(here, zero, one) => (here.isDefined || !isEmpty(zero) || !isEmpty(one)) && pruned(zero) && pruned(one)

  def writeKeepsPruned[V](trie: Trie[V], key: List[Boolean], value: Option[V]): Unit = {
    require(pruned(trie))
    decreases(key)
    if key.nonEmpty then writeKeepsPruned(child(trie, key.head), key.tail, value)
  }.ensuring(_ => pruned(write(trie, key, value)))

  /** A pruned trie that is not `Empty` binds some key, and this finds one. */
  def someKey[V](trie: Trie[V]): List[Boolean] = {
    require(pruned(trie) && !isEmpty(trie))
    decreases(trie)
    trie match
      case Branch(here, zero, one) =>
        if here.isDefined then Nil[Boolean]()
        else if isEmpty(zero) then true :: someKey(one)
        else false :: someKey(zero)
  }.ensuring(res => get(trie, res).isDefined)
