package scala

export scala.collection.mutable.{StringBuilder}
