// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <iterator>

/* Whole-container forms of standard algorithms; clang 14 cannot compile libstdc++'s <ranges>. */
namespace sn9c {

template<class Container, class Value>
bool contains(const Container &container, const Value &value)
{
	return std::find(std::begin(container), std::end(container), value) != std::end(container);
}

/* A pointer to the first element that matches, or null. */
template<class Container, class Predicate>
auto *findIf(Container &container, Predicate matches)
{
	const auto found = std::find_if(std::begin(container), std::end(container), matches);
	return found == std::end(container) ? nullptr : &*found;
}

/* The first element of least cost. The container is not empty. */
template<class Container, class Cost>
auto cheapest(const Container &container, Cost cost)
{
	return *std::min_element(std::begin(container), std::end(container),
				 [&](const auto &a, const auto &b) { return cost(a) < cost(b); });
}

} // namespace sn9c
