<?php
$attributes = json_decode(file_get_contents(getenv('PEER_FOLDER') . '/person.json'), true);
$config = ['people' => ['exampleauth:UserPass', 'marie:radium' => $attributes]];
