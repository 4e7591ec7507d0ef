<?php
$config = ['people' => ['exampleauth:UserPass', 'person:@PASSWORD@' => [
    'uid' => ['person'],
    'name' => ['A Person'],
    'email' => ['person@example.org'],
    'client' => ['HQ'],
    'role' => ['portal.Portal Reader', 'portal.Portal User'],
    'AIL Programs' => ['Portal Reader,Portal User'],
    'AIL Applications' => ['portal:0123456789abcdef0123456789abcdef'],
]]];
