package scala.collection.immutable

export scala.{::, IndexedSeq, List, Map, Nil, Range, Seq, Set, Vector}
