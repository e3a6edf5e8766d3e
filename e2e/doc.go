// Package e2e tests Beaconry from outside, as a user meets it: the install, the
// report in a browser, and the commands of the manual. Its tests need the build tag peers.
package e2e
