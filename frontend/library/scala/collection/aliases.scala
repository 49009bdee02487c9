package scala.collection

export scala.{Iterable, IterableOnce, Iterator}
