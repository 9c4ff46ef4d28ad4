#!/bin/sh
echo 'Welcome to the cluster'
